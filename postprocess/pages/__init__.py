"""What each study's report says."""
