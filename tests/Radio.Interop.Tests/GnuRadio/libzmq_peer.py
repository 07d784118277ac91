"""A plain libzmq socket that passes a ramp of samples. Arguments: pull or push, bind or connect, ADDRESS, SAMPLES.

The reader is slow and has a short queue. The writer first idles with heartbeats on, and fails if that costs it the connection.
"""

import sys
import time

import numpy
import zmq

MESSAGE_SAMPLES = 1000
PATIENCE_MS = 60_000


def main() -> None:
    pattern, side, address, count = sys.argv[1:]
    ramp = (numpy.arange(int(count)) * (1 - 1j)).astype(numpy.complex64)
    with zmq.Context() as context, context.socket(zmq.PULL if pattern == "pull" else zmq.PUSH) as socket:
        socket.rcvhwm = 1
        socket.rcvtimeo = socket.sndtimeo = socket.linger = PATIENCE_MS
        if pattern == "push":
            socket.heartbeat_ivl = 50
            socket.heartbeat_timeout = 1000
        with socket.get_monitor_socket(zmq.EVENT_DISCONNECTED) as hang_ups:
            getattr(socket, side)(address)
            if pattern == "push":
                socket.send(b"")
                assert not hang_ups.poll(1300), "the heartbeats got no answer"
            socket.disable_monitor()
        if pattern == "push":
            for start in range(0, len(ramp), MESSAGE_SAMPLES):
                socket.send(ramp[start : start + MESSAGE_SAMPLES].tobytes())
            sys.stdin.read()
        else:
            received = bytearray()
            while len(received) < ramp.nbytes:
                received += socket.recv()
                time.sleep(0.01)
            assert received == ramp.tobytes(), "the samples differ"


if __name__ == "__main__":
    main()
