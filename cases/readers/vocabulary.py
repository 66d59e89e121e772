"""What the words of a heading, a label or a remark say, in English and Portuguese."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

_LONGEST = 300  # characters that are looked at
_ACCENT = re.compile("[\u0300-\u036f]")
_MACHINE = (
    r"ac?tua[dt]or|cross.?head|travess|traverse|stroke|\bcurso|pist[ao]|\bram\b|\bjack|macaco"
    r"|cilindro|machine|maquina"
)
TRAVEL = rf"^(?!.*(flecha|defle)).*({_MACHINE})"
PREDICTED = (
    r"\b(teoric|theor|previs|predict|esperad|expected|analy?i?tic|numeric|simula|eurocod)\w*"
    r"|\b(nbr|aci|ec2|mef|fe[ma]|design|calculo|calculad[ao]|abaqus|ansys|atena|branson)(?![a-z])"
)
_NOT_A_READING = (
    rf"{PREDICTED}|\b(increment|acrescim)\w*|\b(limite?|residual|command|comando|set.?point|target)\b"
)
STRESS = r"stress|tens(ao|oes)|σ"

# What the load is. "Aplicada por macaco" says by what it was applied.
_POINT = (
    r"(load(ing)? |hydraulic )?(point|ponto|punto|jack|macaco|ac?tua[dt]or|cutelo|rolete|cilindro|pist[ao])"
)
_PER = r"\b(?!(?<=[ai]da )por (?!ponto|cada))(p[eo]r|each|cada) ((uma? d[oa]s|of the) (\w+ )?)?"
PER_POINT = rf"({_PER}|/ ?){_POINT}|\b(each (load|force)|cada (carga|forca)|each ?([()\[\]]|$))"
PER_POINT_REMARK = (
    rf"\b(load|carga|forca|force)s?\W+(\w+\W+){{0,3}}{_PER}{_POINT}"
    r"|\b(half|metade) (of |da |the )*(total|load|carga|forca|force)"
)
# Half of the load under a symmetric loading, but not under any other.
PART_OF_LOAD = (
    r"\b([pfq]|load|carga) ?/ ?2|\b(half|metade|meia|reaction|reac?cao|shear|cortante|per|por)\b"
    r"|\b(each|cada)\b(?! ([0-9]|step|stage|etapa|passo|estagio))"
)

# The labels of rows.
_MAXIMUM = "max|peak|pico"
SUMMARY = rf"^((sub)?total|{_MAXIMUM}|min|media|mean|average|sum|soma)"
FACTOR = r"^(fac?tor|e?scal[ae]|multipl|constant)"
SETTING = rf"{FACTOR}|^(coef|calib|offset|gain|ganho|range|ch(annel)?\b)"
PEAK = rf"\b({_MAXIMUM}|ultim|ruptur|rotur|fail|falh|fra[ct]+ur|break|quebr|romp|ruin|col+aps|pu\b)"
# Events that come once, as the beam is loaded, and then stages that may come at any deflection.
ON_THE_WAY = rf"{PEAK}|fissur|crack|escoa|yield|esmag|crush|inici|initial|start|zero"
ANY_STAGE = (
    r"descar|unload|recar|reload|\b(fim|final|end|last|termin|stop|limit|etapa|passo|step|stage|estagio)"
)

# The words of remarks, as in "Readings x 1000" and "Flechas em centésimos". "100 mm x 100 mm" is a size.
ANY_READING = r"\b(valores|values|leituras|readings|dados|data are)\b"
SCALED = (
    r"multipl(y|ied|icar|icad|ique)|divid(ed?|ir|id\w+)\b.* (by|por) [0-9]"
    r"|centesimo|milesimo|milhar|hundredth|thousand|\b(in|em) divis"
    r"|(?<![\w.,])(?<![0-9] )(?<![cm]m )[x×*] ?(10|0[., ]0*1)|\b(em|in) (0[., ]0*1|1/10+|10\^)"
)

_SIDEWAYS = "horizontal|lateral"


class Vocabulary(NamedTuple):
    """Patterns for the headings of one quantity, as `folded` gives them.

    name: calls a column that quantity.
    likely: does not, but speaks for it.
    best: puts it before all others.
    lesser: puts it after any that is named or likely.
    other: says that it is something else.
    """

    name: str
    likely: str
    best: str
    lesser: str
    other: str

    def is_sure(self, heading: str) -> bool:
        """Whether something speaks for a column, and nothing against it."""
        favoured = said(f"{self.name}|{self.likely}|{self.best}", heading)
        return bool(favoured) and not said(self.lesser, heading) and not self.objection(heading)

    def objection(self, heading: str) -> str:
        """The word that makes a column something else, if any."""
        return said(self.other, _NET.sub("", folded(heading[:_LONGEST])))

    def narrow(self, headings: Mapping[int, str]) -> list[int]:
        """The columns that are left in the running. Those that are something else stay only if all are."""
        left = [column for column in headings if not self.objection(headings[column])] or [*headings]
        if any(self.is_sure(headings[column]) for column in left):
            left = [column for column in left if not said(self.lesser, headings[column])]
        best = [column for column in left if said(self.best, headings[column])]
        return best if len(best) == 1 and self.is_sure(headings[best[0]]) else left


DEFLECTION = Vocabulary(
    name=r"defle|flech[ae]|durchbieg|desloc|disp(l|\b)|desplaz|delta|δ|lvdt|^[duvw]\b",
    likely=r"gau?ge|relogio|comparador|\bdial|transdu|potenc?t?iomet|laser",
    # A change of length may be measured at midspan too.
    best=r"^(?!.*(strain|deforma|extens)).*(\bmid|\bmeio\b|\bcent(r|er)|\bl ?/ ?2\b|\b0[.,]50? ?l\b)",
    lesser=rf"{TRAVEL}|{_SIDEWAYS}|^(leitura|reading|posi[ct]\w+|extension|extensao) ?([(\[x]|$)",
    other=rf"{_NOT_A_READING}|crack(?!ed)|fissura(?!d)|\bc[mt]od|abertura|opening|slip|escorreg\w*|desliz\w*"
    r"|encurtamento|alongamento|shortening|elongation|\b(soma|sum)\b|neutra\w*"
    r"|^(vao|span|largura|width|altura|height|depth|espessura|thickness) ?[(\[]"
    r"|\b(supports?|apoios?|recalques?|settlements?)(?![a-z])",
)
LOAD = Vocabulary(
    name=r"load|carga|carreg|forca|force|fuerza|kraft|^2?[pfq]\b",
    likely=_MACHINE,
    best=r"\btotal|ac+umula|cumulat",
    lesser=rf"{_SIDEWAYS}|axial|normal|reaction|reac?cao|shear|cortante|apoio|support|peso|weight",
    other=rf"{_NOT_A_READING}|protens\w*|prestress\w*|tendon|cordoalha",
)
STRAIN = Vocabulary(
    name=r"strain|deforma|eps|ε",
    likely=r"extensomet|gau?ge|axial|longitudinal",
    best=r"extensomet",
    lesser=rf"{_MACHINE}|extension|extensao|displacement|deslocamento",
    other=rf"{_NOT_A_READING}|lateral|transvers\w*|radial|circumf\w*|circunf\w*|hoop|volum\w*|poisson",
)
# A deflection from which the supports' settlement has been taken is still a deflection.
_NET = re.compile(
    r"\b(descont|corrig|correct|relativ|liquid|net\b|minus|menos|entre|between|sem\b|without)\w*"
    r"( \w+){0,5}? (apoio|support|recalque|settlement)[^(\[]*"
)


def said(pattern: str, heading: str) -> str:
    """The part of a heading that fits a pattern, if any."""
    found = re.search(pattern, folded(heading[:_LONGEST]))
    return found[0] if found else ""


def folded(heading: str) -> str:
    """In lower case and without accents, with the Δ of ΔP spelt out."""
    heading = re.sub(r"[Δ∆] ?(?=[PFQf]\b)", "increment ", heading.replace("_", " "))
    return _ACCENT.sub("", unicodedata.normalize("NFKD", heading.lower()))
