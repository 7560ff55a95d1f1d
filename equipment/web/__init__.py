"""What every app's pages share: forms, lists, charts and downloads."""
