"""Charts, PDFs and the workbook, all drawn from one frozen result."""
