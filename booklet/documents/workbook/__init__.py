"""loading-sheet.xlsx. Its formulas repeat `booklet.loading.sheet`, step for step."""
