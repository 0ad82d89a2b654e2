"""The page of each study that a case can name: a module with `report` and `inputs`."""

from pvtherm.postprocess.pages import channel, energy, fins, loop, wind

STUDY_PAGES = {"energy": energy, "wind": wind, "channel": channel, "fins": fins, "loop": loop}
