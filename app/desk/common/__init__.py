"""What every page uses: who is signed in, permissions, forms, lists and formatting."""
