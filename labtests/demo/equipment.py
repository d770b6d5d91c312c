from datetime import date, timedelta
from io import BytesIO

from PIL import Image, ImageDraw

from projects.accounts.models import User

from ..instruments.models import Calibration, Instrument, Verification
from ..instruments.services import save
from . import methods


def register(user: User, method: str, today: date) -> Instrument:
    module, since = methods.of(method), today - timedelta(days=100)
    instrument = Instrument(
        name=f"{module.INSTRUMENT} (условный прибор)",
        serial=f"Д-{Instrument.objects.count() + 1}",
        methods=[method],
        constants=getattr(module, "CONSTANTS", {}),
    )
    save(user, instrument)
    save(
        user,
        Verification(
            instrument=instrument, certificate="ДЕМО", valid_from=since, valid_until=since + timedelta(days=365)
        ),
    )
    for key, rows in getattr(module, "CALIBRATIONS", {}).items():
        save(user, Calibration(instrument=instrument, key=key, made_on=since, rows=rows))
    return instrument


def sketch() -> bytes:
    """A drawing of a sheared core, to stand where a photograph would."""
    image, output = Image.new("RGB", (600, 450), "#e9edf0"), BytesIO()
    pen = ImageDraw.Draw(image)
    pen.rounded_rectangle((215, 55, 385, 395), radius=14, fill="#cfc8b8", outline="#7d7666", width=3)
    pen.line([(228, 80), (275, 185), (305, 228), (372, 372)], fill="#4a453a", width=4)
    image.save(output, "PNG")
    return output.getvalue()
