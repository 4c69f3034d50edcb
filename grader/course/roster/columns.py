"""Which column of a class list holds what."""

import re
import unicodedata
from collections.abc import Sequence

# For each field, the headings in use; where a file has two of them, the earlier here wins.
_HEADINGS = {
    "given": (
        "first name, given name, given names, first names, forename, forenames, first, given, "
        "vorname, prénom, voornaam, nombre, nombres, nome, förnamn, fornavn, etunimi, imię"
    ),
    "family": (
        "last name, family name, surname, last, family, nachname, familienname, nom de famille, "
        "achternaam, apellidos, apellido, cognome, sobrenome, apelido, efternamn, efternavn, "
        "etternavn, sukunimi, nazwisko"
    ),
    "name": "student name, full name, student, name, nom, nombre completo, nome completo, naam",
    "email": (
        "email, email address, mail, student email, e-mail-adresse, adresse de courriel, courriel, "
        "adresse e-mail, adresse mail, e-mailadres, dirección de correo, correo electrónico, "
        "correo, indirizzo email, endereço de email, e-postadress, e-post"
    ),
    "username": (
        "username, SIS login ID, login ID, login, net ID, user, anmeldename, benutzername, "
        "nom d'utilisateur, nombre de usuario, usuario, gebruikersnaam"
    ),
    "student_id": (
        "student ID, student number, student no, student ID number, SIS user ID, org defined ID, "
        "ID number, matriculation number, registration number, roll number, roll no, "
        "matrikelnummer, ID-Nummer, numéro d'identification, numéro étudiant, número de ID, "
        "matrícula, matricola, studentnummer, ID"
    ),
}


def _bare(heading: str) -> str:
    return re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKD", heading[:100].casefold()))


_SPELLINGS = {
    field: [_bare(heading) for heading in headings.split(", ")]
    for field, headings in _HEADINGS.items()
}


def recognise(cells: Sequence[str]) -> dict[str, int]:
    """The column of each field that this row names, were it the header."""
    headings = [_bare(cell) for cell in cells]
    found = {}
    for field, spellings in _SPELLINGS.items():
        if spelling := next((s for s in spellings if s in headings), None):
            found[field] = headings.index(spelling)
    if "name" in found and ("given" in found) != ("family" in found):
        # Beside "Vorname" or "Prénom", "Name" is the family name; beside "Surname", the given.
        found["family" if "given" in found else "given"] = found.pop("name")
    return found


def is_canvas(cells: Sequence[str]) -> bool:
    return "sisloginid" in map(_bare, cells)
