"""The main page: the visitor's draft of a problem, its share link, the sidebar and the tabs."""
