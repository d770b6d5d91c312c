"""Names that programs rely on, held against a list in a text file."""


def assert_kept(path, promises):
    """`promises` pairs a name with its words, as a line of the file does. `*` marks an input that is required."""
    released = {name: set(words) for name, *words in map(str.split, path.read_text().splitlines())}
    today, broken = dict(promises), []
    for name, words in released.items():
        if name not in today:
            broken.append(f"{name} is gone")
            continue
        # An input may cease to be required.
        broken += [f"{name} has lost {word}" for word in words if not {word, word.replace("*", "")} & today[name]]
        broken += [f"{name} now requires {word}" for word in today[name] - words if "*" in word]
    assert not broken, "\n".join(["Programs written for a release would break:", *sorted(broken)])
    new = [" ".join([name, *sorted(words)]) for name, words in today.items() if words != released.get(name)]
    assert not new, "\n".join([f"Put these in {path.name}:", *new])
