"""What runs in ParaView's Python: the reader of zCFD files, and the host of Catalyst scripts."""
