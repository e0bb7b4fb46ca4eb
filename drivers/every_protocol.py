"""All the protocols at once, for those who must try or list each one."""

from drivers.protocols import MAKES, models_of

MODELS = {name: models_of(name) for name in MAKES}
PROTOCOLS = {name: models[0] for name, models in MODELS.items()}
