"""Bounds what a worker does at once, so that it stays within its memory and keeps answering.

`admission.py` gives each /v1 request one of the `slots.py`. A large one also needs the
`large_request_lock.py`.
"""
