"""A job is one workbook, with a tab for each member."""
