"""Results for people: terminal text, pictures and pages."""
