"""A `Problem` goes in; its centred, scaled form and its tolerances come out. Nothing here searches."""
