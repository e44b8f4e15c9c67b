"""The G-code-like serial protocol of TeleCortex controllers."""
