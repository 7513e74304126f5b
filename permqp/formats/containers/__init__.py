"""From bytes to a workbook, a tree of named arrays, or text. Libraries do the reading; this keeps the limits."""
