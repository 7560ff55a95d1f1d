"""With no broker, `serve` has its background work done by a second process.

As threads of the server, a plan or an assessment would share one core with every request. The
server writes each task to the companion's standard input, as a line of JSON, and the companion
ends when that closes.
"""
