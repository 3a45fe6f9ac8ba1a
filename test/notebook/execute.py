"""Runs the notebook that is named, with its kernel on loopback, and writes the outputs into it."""
import queue
import sys

import nbformat
from nbclient import NotebookClient
from traitlets.config import Config


async def take_late_outputs(cell, cell_index, **_):
    """On a busy machine Deno may call a cell done before it has sent the result, and nbclient would drop that."""
    try:
        while True:
            message = await client.kc.get_iopub_msg(timeout=0.3 if cell.outputs else 3)
            client.process_message(message, cell, cell_index)
    except queue.Empty:
        pass


notebook = nbformat.read(sys.argv[1], as_version=4)
config = Config({"KernelManager": {"ip": "127.0.0.1"}})
client = NotebookClient(notebook, config=config, allow_errors=True, on_cell_executed=take_late_outputs)
client.execute()
nbformat.write(notebook, sys.argv[1])
