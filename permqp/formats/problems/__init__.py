"""From cells, arrays or text to a `Problem`: one file for each way of laying it out."""
