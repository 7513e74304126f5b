"""The two things that Streamlit does not offer: the player, and a grid that pastes safely."""
