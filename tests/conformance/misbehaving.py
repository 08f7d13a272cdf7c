"""An adapter for enabledness with one vice: `misbehaving.py VICE [FILE]`. It adds its pids to FILE."""

import json
import os
import signal
import sys
import time

vice, ledger = sys.argv[1], sys.argv[2] if len(sys.argv) > 2 else os.devnull
NASTY = "\x1b[2J\x00<b>]]>&\u202e\nPASSED"


def record(pid):
    with open(ledger, "a") as file:  # noqa: PTH123  (pathlib would double the start-up time)
        print(pid, file=file)


def hang():
    time.sleep(600)


def flood(descriptor, megabytes):
    for _ in range(megabytes):
        os.write(descriptor, b"x" * 2**20)


def leave_grandchild():
    pid = os.fork()
    if pid == 0:
        hang()
        os._exit(0)
    record(pid)


def send(value):
    print(json.dumps(value), flush=True)


def greet():
    hello = {"type": "hello", "protocol": 1, "name": NASTY if vice == "nasty" else vice}
    restarted = vice == "fickle" and os.stat(ledger).st_size > len(f"{os.getpid()}\n")  # noqa: PTH116  (likewise)
    send(hello | {"notions": ["trace" if restarted else "enabledness"]})


def answer(case, memory):
    left, right = ({a for p, a, _ in case["transitions"] if p == case[side]} for side in ("left", "right"))
    verdict = left <= right
    reply = {"id": case["id"], "preorders": {"enabledness": verdict}}
    match vice:
        case "crash" | "fickle":
            sys.exit("out of cheese")
        case "crash-on-loop" if any(p == q for p, _, q in case["transitions"]):
            os.kill(os.getpid(), signal.SIGKILL)
        case "crash-leaving-grandchild":
            leave_grandchild()
            os._exit(7)
        case "hang":
            leave_grandchild()
            hang()
        case "hang-once" if os.stat(ledger).st_size == len(f"{os.getpid()}\n"):  # noqa: PTH116  (likewise)
            hang()
        case "hang-on-loop" if any(p == q for p, _, q in case["transitions"]):
            hang()
        case "close-stdout":
            os.close(1)
            hang()
        case "no-line-break":
            os.write(1, json.dumps(reply).encode())
            hang()
        case "flood-stdout":
            flood(1, 10**6)
        case "flood-stderr":
            flood(2, 10**6)
        case "noisy":
            flood(2, 3)
        case "log-to-stdout":
            print("thinking...")
        case "twice":
            send(reply)
        case "skip":
            reply = {"id": case["id"], "skip": "not today"}
        case "nasty" if case["id"] == 1:
            reply = {"id": 1, "skip": NASTY}
        case "nasty":
            os.write(2, NASTY.encode() + b"\xff")
            os.write(1, NASTY.encode())
        case "swapped":
            reply["preorders"]["enabledness"] = right <= left
        case "stale":
            reply["preorders"]["enabledness"] = memory.setdefault((case["left"], case["right"]), verdict)
        case "spy":
            reply = {"id": case["id"], "skip": " ".join(sorted(case))}
    send(reply)


record(os.getpid())
if vice == "mute":
    hang()
if vice == "deaf":
    greet()
    hang()
memory = {}
for line in sys.stdin:
    message = json.loads(line)
    if message["type"] == "hello":
        greet()
    else:
        answer(message, memory)
if vice == "bad-farewell":
    sys.exit(5)
