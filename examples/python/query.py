#!/usr/bin/env python3
"""Gets verified values from one long-lived `infocommit verifier query`: query.py NAME X..."""

import json
import subprocess
import sys


def main(name: str, points: list[str]) -> int:
    command = ["infocommit", "verifier", "query", name, "--points", "-", "--json"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as verifier:
        assert verifier.stdin and verifier.stdout
        for x in points:
            print(x, file=verifier.stdin, flush=True)
            line = verifier.stdout.readline()
            if not line:  # The command has ended, and has said why on standard error.
                break
            reply = json.loads(line)
            if "value" in reply:
                print(f"f({x}) = {reply['value']}")
                continue
            print(f"f({x}) has no value: {reply['error']}")
            if reply["code"] not in (2, 4):  # Only a bad or refused point lets the stream go on.
                break
    return verifier.returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]))
