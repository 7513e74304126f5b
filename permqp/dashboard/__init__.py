"""The Streamlit front end. `site` is the frame; each page is a file, or a folder with its own parts."""
