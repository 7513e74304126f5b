from tests.support import ROOT


def test_the_two_streamlit_configurations_are_equal():
    first, second = (ROOT / folder / ".streamlit/config.toml" for folder in (".", "permqp/dashboard/launch"))
    assert first.read_text() == second.read_text()
