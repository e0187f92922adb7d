"""What headers and labels mean, in the common European languages.

Every pattern is matched against folded text: lower case, without accents.
"""

import re
import unicodedata
from functools import lru_cache
from typing import Literal

from fertifit_schemas.common import AgeDefinition
from fertifit_schemas.read_table import FileUnit

Measure = Literal["rate", "births", "exposure", "weight", "other"]
LONGEST = 400

_LETTERS = str.maketrans(
    {"ø": "o", "æ": "ae", "ß": "ss", "ł": "l", "ı": "i", "đ": "d", "ð": "d", "’": "'", "ς": "σ"}
    | dict.fromkeys("‐‑‒–—−~", "-")
)


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text).lower().translate(_LETTERS)
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(unicodedata.normalize("NFC", bare).split())


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Folded words alone: `AgeGrp_Start` gives `age grp start`."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID\b)", " ", text[:LONGEST])
    return " ".join(re.findall(r"[^\W\d_]+|\d+|[%‰]", fold(spaced)))


class Words:
    """Alternatives apart by `|`, matched as whole words. `*` stands for any letters."""

    def __init__(self, alternatives: str) -> None:
        body = alternatives.replace("*", r"[^\W\d]{0,30}")
        self.pattern = re.compile(rf"(?<!\w)(?:{body})(?!\w)")

    def found_in(self, text: str) -> bool:
        return self.pattern.search(plain(text)) is not None

    def is_all_of(self, text: str) -> bool:
        return self.pattern.fullmatch(plain(text)) is not None


AGE = Words(
    "ages?|age(?:grp|group|class|band|mere|mother)*|[mt]age|agem|aged|ardy|acy|alter|alters*|"
    "edad|edades|eta|idade|idades|*leeftijd*|*alder*|ika|ikaryhma|ikaluokka|wiek*|vek|vekov*|"
    "varsta|korcsoport|korev|eletkor*|kor|starost*|dob|amzius|vecums|vanus*|aldur|yas|"
    "ηλικια*|возраст*|възраст*|вік"
)
WIDTH = Words(
    "(?:age |group |age group |interval )?(?:width|span|length)|age ?(?:grp ?span|int|interval)|"
    "interval|(?:klassen)?breite|largeur|amplitude?|ampiezza|breedte|bredde?"
)
UPPER_AGE = Words("to|end|max|upper|last|high|bis|fin|hasta|tot")
YEAR = Words(
    "years?|yr|time|timeperiod|period[eo]?|perioden|ref date|refdate|date|jahr|jahre|zeit|stichtag|"
    "berichtsjahr|annees?|an|anos?|anno|anni|jaar|a?ar|tid|vuosi|rok|ev|anul|leto|godina|metai|"
    "gads|aasta|yil|ετοσ|год|година|рік"
)
COHORT = Words(
    "*cohort*|*kohort*|coorte|generation|generacion|generazione|(?:year of birth|birth ?year)"
    "(?: of (?:the )?(?:mother|woman))?|geburtsjahr*|jahrgang|geboortejaar|fodelsear|"
    "annee de naissance|ano de nacimiento|anno di nascita"
)
ORDER = Words(
    "(?:birth ?)?(?<!sort )order|ord brth|parity|previous (?:live )?(?:born )?(?:children|births)|"
    "rang|rango|orden|ordine|ordem|rangnummer|"
    "(?:lebend)?geburtenfolge|paritat|paritet|ordningsnummer|kolejnosc|poradi"
)
REMARK = Words(
    "flags?|status|symbol|notes?|footnotes?|comments?|remarks?|terminated|decimals|vector|"
    "coordinate|unreliable|quality|q|bemerkung*|anmerkung*|fussnote*|notas?"
)
CODE = Words("*code|codes|id|ids|iso|fips|nuts|codigo|codice|cod|kod|kode|index|unnamed|ags")
PLACE = Words(
    "geo*|region*|country|countries|area|state|county|province|provincia*|district|location|"
    "population|municipality|land|bundesland|pays|pais|paese|territorio|kommun*|entity"
)
VALUE = Words(
    "(?:obs |observation )?values?|obsvalue|wert|valeur|valor|valore|waarde|varde|verdi|vaerdi|"
    "indhold|arvo|wartosc|hodnota|osservazione"
)
MULTIPLIER = Words("unit mult*|scalar factor")
THOUSANDS = Words(
    "in thousands?|thousands?$|thousands? (?:of|persons|women)|in 1 ?000|x 1 ?000|000 ?s|"
    "in tausend|tsd|milliers|en miles|miles de|migliaia|^ths|1 ?000 s|milhares|tusental|i tusen|"
    "i tusinder?|duizendtallen|tuhatta"
)
TOTAL = Words(
    "totals?|totale?s?|totaal|totalt|tot|all|all ages|any|both|sum|summe|insgesamt|gesamt|"
    "zusammen|alle|ensemble|tous|toutes|todas|todos|ambos|tutte|i alt|samtliga|yhteensa|ogolem|"
    "razem|celkem|spolu|osszesen|ukupno|skupaj|tfr|isf|icf|συνολο|всего|итого|общо"
)
UNKNOWN = Words(
    "unknown|unk|not (?:stated|known|specified|reported)|unspecified|unstated|unbekannt*|"
    "ohne angabe|inconnue?|non declare|no consta|desconocid[ao]|ignorad[ao]|non indicat[ao]|"
    "onbekend|okand|uppgift saknas|ukjent|uoppgitt|uoplyst|tuntematon|nieustalon*|nezjisten*"
)
MOTHERS = Words(
    "mothers?|maternal|mutter|meres?|madres?|maes?|moeders?|moder*|mor|mors|aidin|matk*|anya"
)
FATHERS = Words("fathers?|paternal|vaters?|peres?|padres?|vaders?|fader*|fars|isan|ojca|otce")
FEMALE = Words(
    "wom[ae]n|females?|frauen|weiblich(?:e|en)?|femmes?|feminin[aeo]?|femenin[ao]|femminile|"
    "mujer|mujeres|donn[ae]|femmine|mulheres|"
    "vrouwen|kvinn*|kvinder|naiset|kobiet*|zeny|zen|zene|femei|nok|женщин*|жени|γυναικ*"
)
MALE = Words(
    "m[ae]n|males?|boys|manner|mannlich(?:e|en)?|hommes?|masculin[aeo]?|maschile|"
    "hombres?|varones|uomini|maschi|homens|"
    "mannen|menn|maend|miehet|mezczyzni|muzi|pojkar|gutter|drenge|мужчины"
)
BOTH_SEXES = Words(
    "(?:both|all) (?:sexes|genders)|beide[nr]? geschlechter*|(?:deux|tous|ensemble des) sexes|"
    "ambos (?:os |los )?sexos|ambo i sessi|entrambi i sessi|beide geslachten|bada konen|"
    "begge (?:kjonn|kon)|molemmat sukupuolet|оба пола"
)
BOYS = Words(
    "males?|boys?|mannlich*|jungen|knaben|garcons|masculin*|ninos|varones|hombres|maschi|meninos|"
    "homens|jongens|pojkar|gutter|drenge|pojat|chlopcy|chlapci|мальчики"
)
GIRLS = Words(
    "girls?|weiblich*|madchen|filles|feminin*|femenin*|ninas|meninas|meisjes|flickor|jenter|piger|"
    "tytot|dziewczeta|divky|девочки"
)
YEARS_LIVED = Words(
    "(?:person|wom[ae]n) ?years|years lived|exposures?|expos|exposicion|exposition|"
    "(?:personen|frauen)jahre|(?:personnes|femmes) annees|annees (?:personnes|femmes)|"
    "anos (?:persona|mujer|pessoa)|anni (?:persona|donna)|persoonsjaren|persona?ar|risktid"
)
YEARLY = Words(
    "averages?|mean|annual*|yearly|(?:per|a) year|*durchschnitt*|jahrlich*|moyennes?|par an|"
    "media|promedio|gemiddeld*|genomsnitt*|gjennomsnitt*|gennemsnit*|keskiarvo"
)
SEX = Words("sex|sexe|sexo|sesso|gender|geschlecht|geslacht|kon|kjonn|sukupuoli|plec|pohlavi")
RATE = Words(
    "rates?|asfrs?|asfr*|[n]?fx|frate|fert|fertilit*|fertilidad*|fecondit*|fecundi*|taux|tasas?|"
    "tass[oi]|taxas?|*ziffern?|(?:geburten|fertilitats)?raten?|*fruchtbarkeit*|*vruchtbaarheid*|*cijfers?|*fruktsamhet*|"
    "*fruktbarhet*|*hedelmallisyys*|*plodnost*|plodnosc*|wspolczynnik*|rata|termekenyseg*|"
    "quozient*|рождаемост*|коэффициент*|γονιμοτητ*"
)
BIRTHS = Words(
    "births?|livebirths?|live ?born|bx|geburten|*geborene*|naissances?|nes vivants|nacimientos|"
    "nacidos|nati|nascite|nascimentos|nados vivos|nascidos|geboorten?|geboortes|*geboren|*fodda|"
    "*fodte|fodsler|*syntyneet|urodzen*|*narozen*|*narodeni|*szuletes*|nascuti|*rodeni|"
    "родивши*|рождени[ий]|γεννησεισ"
)
EXPOSURE = Words(
    "exposures?|expos|expo|exposicion|exposition|(?:person|wom[ae]n) ?years|population|pop|"
    "popfemale|*bevolkerung*|einwohner*|poblacion|popolazione|populacao|bevolking|*folkmangd|"
    "*befolkning*|folketal|vakiluku|ludnosc|население|" + FEMALE.pattern.pattern
)
FERTILITY = Words("fertilit*|fertilidad*|fecondit*|fecundi*|asfr*|*fruchtbar*|*frukt*|*vruchtbaar*")
HEAD_COUNT = Words(
    "(?:1|1 st|1 er) (?:de )?(?:jan*|enero|gennaio)|january 1|31 (?:de )?(?:de[cz]*|dic*|12)|dec 31"
)
COUNT = Words("nr|n|number|counts?|persons?|anzahl|nombre|numero|aantal|antall?")
WEIGHT = Words("weights?|gewicht|poids|peso|vikt")
# Figures that are tabulated by age too, and must never pass for fertility.
OTHER_EVENTS = Words(
    "still ?births?|stillborn|totgeboren*|deaths?|mortalit*|mortalidad*|mx|qx|*sterbe*|gestorben*|"
    "deces|defunciones|decessi|abortions?|conceptions?|maternit(?:y|ies)|*migrations?|"
    "*employment|divorces?|marriages|marriage rates?|pregnanc(?:y|ies)|miscarriages?|terminations?|"
    "abort(?:[oi]|os|us*|er*|tal*|rate*|ivita)?|*schwangerschaft*|*abbruch*|avortements?|ivg|ive|"
    "grossesses?|embarazos?|gravid*|*zwangerschap*|*raskau*|potrat*|poronien*|аборт*"
)
_OTHER_FIGURES = Words(
    "crude|bruta?|rohe|general fertility|total fertility|tfr|gfr|cbr|isf|icf|conjoncturel|"
    "zusammengefasste|(?:mean|median|average) age|age moyen|edad media|eta media|pasfr|"
    "cumul*|c[pc]fr*|percent|percentage|share|proportion|distribution|se|std|"
    "standard error|ci|confidence|lower|upper|fitted|residual|paternity|sex ratio|"
    "birth ?weight|% of"
)
_PER = (
    r"(?:per|je|pro|pour|por|par|na|pr|op|на|ανα)(?: cada)? (?:(100 ?000)|(10 ?000)|"
    r"(1 ?000|thousand|mille|mil|tausend|duizend|tusen)|(100|hundred)|"
    r"(wom[ae]n|female|frau|femme|mujer|donna|mulher|vrouw|kvinn[ae]))"
)
_UNITS: tuple[FileUnit, ...] = ("per_100000", "per_10000", "per_1000", "per_100", "per_woman")
_AGE_OF_MOTHER = (
    "(?:ages?|alter|edad|eta|idade|*leeftijd|*alder|ika|wiek|vek)"
    "(?: (?:of|the|in|years?|der|des|de|la|du|della|da|van|at|on|as|by|am|zum|op|per|aan|het|au|a|"
    "al|el|en|em|no|alla|vid|ved|den|pr|mothers?|wom[ae]n|mutter|meres?|madre|mae|moeder)){0,6}"
)
_YEAR_END = (
    "31 (?:st )?(?:de |of )?(?:de[cz]*|dic*|12)|dec(?:ember)? 31|year ?end|"
    "end of (?:the )?(?:calendar )?year|jahresende|ende des (?:kalender)?jahres|fin d annee|"
    "fin de l annee|fin(?:al)? del? ano|fi(?:m|nal) do ano|fine (?:dell )?anno|jaareinde|"
    "einde? (?:van )?(?:het )?jaar|arets (?:slut*|utgang|udgang)|"
    "(?:slutet|utgangen|udgangen|slutten) a[vf] aret|vuoden lopussa"
)
_REACHED = Words(
    "ardy|^reach|^reached$|ages? (?:reached|attained|atteint)|(?:attained|reached) age|"
    "reached (?:during|in) the (?:calendar )?year|atteint (?:dans|au cours de) l annee|"
    "erreichte* alter|edad alcanzada|vertical parallelograms|"
    "geburtsjahr(?:es)?methode|differenz zwischen (?:dem )?geburtsjahr*|difference de millesimes?|"
    f"vid arets slut|{_AGE_OF_MOTHER} (?:{_YEAR_END})"
)
_COMPLETED = Words(
    "acy|complet|completed (?:years?|age)|last birthday|vollendete*|revolus?|revolues|cumplid*"
)


def unit_in(text: str) -> FileUnit | None:
    words = plain(text)
    found = {(match.lastindex or 1) - 1 for match in re.finditer(rf"\b{_PER}\b", words)}
    if "‰" in words or "promille" in words:
        found.add(_UNITS.index("per_1000"))
    return _UNITS[found.pop()] if len(found) == 1 else None


def measure_in(text: str) -> Measure | None:
    """What a header or label says its figures are."""
    if OTHER_EVENTS.found_in(text) or _OTHER_FIGURES.found_in(text):
        return "other"
    if RATE.found_in(text) or unit_in(text):
        return "rate"
    if BIRTHS.found_in(text):
        return "births"
    if EXPOSURE.found_in(text):
        return "exposure"
    return "weight" if WEIGHT.found_in(text) else None


def age_definitions_in(text: str) -> set[AgeDefinition]:
    kinds: dict[AgeDefinition, Words] = {"reached": _REACHED, "completed": _COMPLETED}
    return {kind for kind, words in kinds.items() if words.found_in(text)}


def birth_order_in(text: str, *, bare: bool) -> int | None:
    """The order in `ASFR2`, `B5p` or `first births`; with `bare`, also in `2` or `5+`."""
    words = plain(text)
    if match := re.fullmatch(
        r"(?:asfr|b|births|rate|order|birth order) ([1-9])(?: p| plus)?", words
    ):
        return int(match[1])
    if bare and len(numbers := re.findall(r"\b[1-9]\d?\b", words)) == 1:
        return int(numbers[0])
    ordinals = ("first|1 st", "second|2 nd", "third|3 rd", "fourth|4 th", "fifth|5 th", "sixth")
    for order, ordinal in enumerate(ordinals, start=1):
        if re.match(rf"({ordinal})\b" + ("" if bare else " (birth|child|order)"), words):
            return order
    return None
