"""The endpoints that preview a CSV file or workbook, and import its suppliers or order lines.

Start at `routes`. `uploads` takes the file from the request, `queries` parses the options, and
`schemas` describes the replies.
"""
