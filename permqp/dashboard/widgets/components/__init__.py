"""What Streamlit does not offer, each as a script and the Python that mounts it."""
