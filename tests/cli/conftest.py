from tests.centres import *  # noqa: F403
