"""The one reader of tables: from text to a `Sheet` of cells, and from that to a `Table`."""
