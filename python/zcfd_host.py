"""Started by the solver to run one Python control file and then answer calls to its functions."""
from zcfd.host.server import serve

if __name__ == "__main__":
    serve()
