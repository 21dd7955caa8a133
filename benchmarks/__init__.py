"""Speed and memory, measured beside the speed of the machine's own memory."""
