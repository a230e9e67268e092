class Refused(Exception):
    """Input that cannot be accepted. The message is for the user; `field` names where the cause lies."""

    def __init__(self, reason: object, field: str = "", value: object = None) -> None:
        super().__init__(str(reason))
        self.reason = str(reason)
        self.field = field
        self.value = value
