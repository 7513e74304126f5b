"""The methods. Each works on a centred, scaled `Model` and reports to a `Run`."""
