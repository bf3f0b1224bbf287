class DcadmmError(Exception):
    """The solver failed."""


class InvalidInputError(DcadmmError, ValueError):
    """The solver refused its input, and changed nothing."""


class JavaError(DcadmmError):
    """Java is missing or too old, or its process has ended."""
