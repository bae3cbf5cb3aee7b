"""Prints the verified bounds that a coordinator holds, through the .proto files.

pip install grpcio grpcio-tools
python examples/bounds.py 127.0.0.1:50051
"""

import os
import sys
from pathlib import Path

import grpc

# grpcio-tools compiles the .proto files that it finds on this path.
sys.path.append(str(Path(__file__).resolve().parent.parent / "proto"))
messages, services = grpc.protos_and_services("cwc/v1/codes.proto")

address = sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1:50051"
token = os.environ.get("CWC_TOKEN")
metadata = [("authorization", f"Bearer {token}")] if token else []

with grpc.insecure_channel(
    address, [("grpc.max_receive_message_length", -1)]
) as channel:
    reply = services.CodesStub(channel).ListBounds(
        messages.ListBoundsRequest(), metadata=metadata
    )

for bound in reply.bounds:
    if bound.HasField("best"):
        print(f"A({bound.cell.n},{bound.cell.d},{bound.cell.w}) >= {bound.best.size}")
