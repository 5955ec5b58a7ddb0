"""What the API's queries, bodies and answers are made of."""

from typing import Annotated, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)

from sectord.windows import format_time, read_moment

_ISO_8601 = WithJsonSchema({"type": "string", "format": "date-time"})


Moment = Annotated[float, PlainValidator(read_moment), _ISO_8601]
"""A time in a request."""
Time = Annotated[float, PlainSerializer(format_time), _ISO_8601]
"""A time in an answer."""
Id = Annotated[int, Field(ge=1, lt=2**53)]


class Asked(BaseModel):
    """A query or a body. A misspelt name in it is an error."""

    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)


class Answer(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True, from_attributes=True)


class Period(Answer):
    start: Time = Field(serialization_alias="from")
    end: Time = Field(serialization_alias="to")


class PeriodQuery(Asked):
    start: Moment | None = Field(None, alias="from")
    """The start of the period."""
    end: Moment | None = Field(None, alias="to")
    """The end of the period."""

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.start is not None and self.end is not None and self.end <= self.start:
            raise ValueError("`to` must be after `from`")
        return self


class Listing(Asked):
    last: Id = 2**53 - 1
    """The highest id to list."""
    limit: int = Field(100, ge=1, le=1000)
    """How many to list."""
