"""The script that `permqp app` hands to Streamlit."""

from permqp.dashboard.site import main

main()
