"""The picture of a system, laid out once and then marked up as the user clicks."""

from collections.abc import Iterable, Mapping
from xml.etree import ElementTree

from attrs import frozen
from markupsafe import Markup

from spectro_ref.drawing import system_picture
from spectro_ref.model import State, TransitionSystem, Watch
from spectro_ref.web.work import Within

_LAYOUT_SECONDS = 15


@frozen
class Graph:
    """The SVG of a system."""

    system: TransitionSystem
    svg: str

    def marked(self, description: str, marks: Mapping[str, Mapping[str, str]]) -> Markup:
        """The SVG for use inside a page, with further attributes for the ids `state-n` and `step-n`."""
        root = ElementTree.fromstring(self.svg)
        for element in root.iter():
            element.tag = element.tag.rpartition("}")[2]
        width, height = (float(root.attrib[extent].removesuffix("pt")) for extent in ("width", "height"))
        root.attrib = {
            "viewBox": root.attrib["viewBox"],
            "style": f"--width: {width:.0f}px; --ratio: {width / height:.4f}",
            "role": "img",
            "aria-label": description,
        }
        del root[0].attrib["class"]
        for group in list(root.iter("g")):
            name = group.attrib.pop("id", "")
            for title in group.findall("title"):
                group.remove(title)
            if name.startswith("state-"):
                ElementTree.SubElement(group, "title").text = self.system.name(
                    int(name.removeprefix("state-"))
                )
            group.attrib.update(marks.get(name, {}))
            if name.startswith("step-") and name in marks:
                for line in group.findall("path"):
                    # A wide, invisible twin of the arrow is easier to hit.
                    group.insert(0, ElementTree.Element("path", {**line.attrib, "class": "hit"}))
        # Safe: the serialiser escapes all text and attributes, and Graphviz was given nothing but text.
        return Markup(ElementTree.tostring(root, encoding="unicode"))


def laid_out(
    system: TransitionSystem,
    marks: Iterable[tuple[State, str]],
    watch: Watch,
    *,
    most: int,
    short_names: bool = False,
) -> Graph:
    """Raises `LimitError` for a system that is too large to look at."""
    picture = system_picture(system, marks, max_nodes=most, short_names=short_names)
    return Graph(system, picture.svg(Within(_LAYOUT_SECONDS, watch)))
