"""The raw Ethernet protocol of PRON-Wall panels."""
