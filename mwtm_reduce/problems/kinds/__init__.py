"""The kinds of instance and of solution. ``kind`` says what a kind of instance provides."""
