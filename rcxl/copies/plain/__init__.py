"""A copy of a workbook that stays live on the spreadsheet's own functions.

estimating  refuses at once what would be far too large
suggestions takes out the searches that are too large to write
uses        finds the calls in the user's formulas
tracing     runs a function on Nodes, whose arguments come from reading/
planning/   decides which Nodes are cells, and gives each its formula and its value
blocks      holds the calls, each written once
homes       has the sheets that hold their own workings
members     binds RC_CHECK and RC_RESULTS to their member
writing/    lays the blocks out on the added sheets
converting  does all that to a file
reasons     reads a refusal back from such a file
"""
