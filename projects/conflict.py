from django.core.exceptions import ValidationError


class ConflictError(ValidationError):
    """Someone else changed the record after this user loaded it. `version` is the one now stored."""

    def __init__(self, message: str, version: int) -> None:
        super().__init__(message)
        self.version = version
