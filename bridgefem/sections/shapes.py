"""Girder sections, described by their engineering dimensions."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from bridgefem.description import Description, Many, Size, at_least, one_of
from bridgefem.errors import InputError
from bridgefem.sections.stack import Stack


class Rectangle(Description):
    """A solid section of width `b` and depth `h`."""

    shape: Literal["rectangle"] = "rectangle"
    b: Size
    h: Size

    def _stack(self) -> Stack:
        return Stack((self.b,), (self.h,))


class Stepped(Description):
    """Rectangles on one vertical axis, listed from the top down."""

    shape: Literal["stepped"] = "stepped"
    steps: Annotated[Many[Rectangle], at_least(1)]

    def _stack(self) -> Stack:
        return Stack(tuple(step.b for step in self.steps), tuple(step.h for step in self.steps))


class ISection(Description):
    """A welded I of total depth `h`. The bottom flange equals the top one unless given."""

    shape: Literal["I"] = "I"
    h: Size
    b: Size
    tf: Size
    tw: Size
    b_bottom: Size | None = None
    tf_bottom: Size | None = None

    def _stack(self) -> Stack:
        bottom = self.tf_bottom or self.tf
        return Stack(
            (self.b, self.tw, self.b_bottom or self.b), (self.tf, self.h - self.tf - bottom, bottom)
        )

    @model_validator(mode="after")
    def _check_proportions(self) -> Self:
        stack = self._stack()
        if stack.heights[1] <= 0:
            raise InputError("the flanges leave no web. h is the total depth.", key="h")
        if self.tw > min(stack.widths[::2]):
            raise InputError("the web is wider than a flange. Check tw and b.", key="tw")
        return self


Section = Annotated[Rectangle | Stepped | ISection, one_of("shape", (Rectangle, Stepped, ISection))]


def stack_of(section: Rectangle | Stepped | ISection) -> Stack:
    """The section as the analysis sees it."""
    return section._stack()
