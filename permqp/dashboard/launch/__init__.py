"""Starting the server. Streamlit puts its script's folder on sys.path, so these have a folder to themselves."""
