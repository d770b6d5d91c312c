from argparse import Namespace
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from . import as_json
from .database import with_database


@with_database
def verify(arguments: Namespace) -> int:
    from labtests.verification.report import report

    found = report(arguments.file.read_bytes())
    print(as_json(found) if arguments.json else "\n".join(_lines(found)))
    return 0 if found["valid"] else 1


def _lines(found: dict[str, Any]) -> Iterator[str]:
    yield found["message"]
    if protocol := found["protocol"]:
        yield f"Выпущен: {datetime.fromisoformat(protocol['issued_at']):%d.%m.%Y}"
        yield f"Подписал: {protocol['signer']}"
        yield f"SHA-256 выпущенного файла: {protocol['sha256']}"
        if protocol["gost_signers"]:
            yield f"Приложены подписи ГОСТ: {', '.join(protocol['gost_signers'])}"
    yield f"Подпись в PDF: {_signature(found['signature'])}"
    if signature := found["signature"]:
        if signature["stamped_at"]:
            yield f"Метка времени: {datetime.fromisoformat(signature['stamped_at']):%d.%m.%Y %H:%M:%S}"
        if signature["key_compromised"]:
            yield "Внимание: ключ подписи скомпрометирован. Подлинность подтверждает только реестр лаборатории."


def _signature(signature: dict[str, Any] | None) -> str:
    if signature is None:
        return "не найдена или не читается"
    if not signature["intact"]:
        return "нарушена"
    if not signature["known_key"]:
        return "сделана ключом, которого лаборатория не знает"
    return "верна" if signature["covers_whole_file"] else "охватывает не весь файл"
