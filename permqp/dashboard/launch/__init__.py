"""Starting the server. Streamlit puts its script's folder on sys.path, so these have a folder to themselves.

The wheel also puts the repository's app.py and .streamlit/ here.
"""
