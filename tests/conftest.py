import os


def pytest_addoption(parser):
    parser.addoption("--programs", type=int, help="random programs for each language")
    parser.addoption("--mutations", type=int, help="damaged files for each parser and loader")


def pytest_configure(config):
    # Through the environment, since the tests are decorated as they are imported.
    for name in ("programs", "mutations"):
        if count := config.getoption(name):
            os.environ[f"PALEOCC_{name.upper()}"] = str(count)
