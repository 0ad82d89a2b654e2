"""The words of which loggers, portals and people build a column's name, and what each says.

A key lists the parts that its words state. The words are folded: lower case, without accents, and
with the words of a phrase run together. A compound such as "Modultemperatur" needs no entry.
"""

_WORDS = {
    # What is measured.
    "light": "irradiance irradiation radiation insolation irrad irr rad radiant strahlung"
    " einstrahlung bestrahlungsstarke irradiancia irradiacion radiacion radiacao irraggiamento"
    " radiazione ensoleillement rayonnement eclairement",
    "longwave": "longwave infrared ir lw thermalradiation pyrgeometer",
    "temperature": "temperature temperatures temperatura temperatur temp tmp",
    "dew": "dew dewpoint dewpt taupunkt rocio rosee",
    "humidity": "humidity hum rhum feuchte feuchtigkeit humedad humidite umidade umidita",
    "albedo": "albedo alb albedodaily albdaily",
    "wind": "wind wnd viento vento",
    "speed": "speed spd velocity vel geschwindigkeit velocidad velocidade velocita vitesse",
    "direction": "direction bearing richtung direccion direcao direzione",
    "direction direct": "dir",
    # Which part of the light, on which surface.
    "sun": "solar sun sol sonne sonnen solaire solare",
    "global": "global glob globale shortwave",
    "total": "total",
    "direct": "direct beam direkt directa directe",
    "diffuse": "diffuse diffused diff diffus difusa",
    "horizontal": "horizontal horizontale horiz hor",
    "normal": "normal nor",
    "plane": "plane inplane planeofarray tilted tilt inclined inclination incident ebene geneigt"
    " geneigte plano inclinada inclinado plan incline inclinee coplanar",
    "front": "front frontside frontal frontale vorne vorderseite delantera avant"
    " voorkant voorzijde",
    "rear": "rear back rearside backside rearward backward backface reverse underside under behind"
    " hinten ruck rueck ruckseite rueckseite trasera trasero posterior posteriore arriere verso"
    " dorsal retro achterkant achterzijde",
    "down": "down dwn dw downward downwards downwelling incoming",
    "up": "up uw upward upwards upwelling upfacing",
    "sky": "sky",
    "ground": "ground",
    "surface": "surface",
    # Whose temperature.
    "module": "module modules modul mod mdul modulo modulos panel panels panneau pannello paneles"
    " laminate glass",
    "module rear": "backofmodule backsheet",
    "module bom": "bom",  # the back of the module, or Australia's Bureau of Meteorology
    "array": "pv array",
    "ambient": "ambient amb ambiente ambiental ambiante outdoor outside drybulb aussen umgebung"
    " umgebungs",
    "air": "air aire aria luft",
    "external": "external exterior exterieur exterieure esterna ext exl out",
    "internal": "internal int inside indoor interior interieure innen",
    "equipment": "inverter inv wechselrichter inversor onduleur transformer battery batt cabinet"
    " enclosure box logger datalogger das cpu board heatsink igbt room body case dome housing"
    " water soil fluid tank inlet outlet wetbulb wet apparent frame attic gap cavity wiring",
    # Abbreviations that state several parts.
    "light plane": "poa poai gpoa gti gii gpi globinc",
    "light rear": "rpoa rpoai bpoa",
    "light horizontal": "ghi globhor ssrd swd swdown swdwn swgdn swin dwsolar",
    "light direct normal": "dni bni beamnor swdni pyrheliometer",
    "light direct horizontal": "bhi beamhor",
    "light diffuse horizontal": "dhi diffhor swdiff",
    "light station": "radiacionsolar slr srad",
    "longwave down": "lwd lwdn lwin longwavein dwir strd irh",
    "temperature ambient": "environmenttemperature environmentaltemperature envtemp tenv",
    "temperature dew": "t2mdew d2m",
    "wind speed": "wspd wspeed wvel wvelocity vwind anemometer anemo anem",
    "wind direction": "wdir wdirection wbearing wdeg vane winddeg",
    "wind eastward": "windu uwind ucomponentofwind eastwardwind ugrd",
    "wind northward": "windv vcomponentofwind northwardwind vgrd",
    # Sensors.
    "pyranometer": "pyranometer pyranometers pyrano pyran pyra pyr piranometro pyranometre",
    "cell": "cell refcell referencecell zelle referenzzelle celula cellule",
    "probe": "sensor sensors sens sonde sonda capteur fuhler probe ref rtd pt thermocouple",
    # Which of several, unless the light or the wind may be that from one side.
    "side": "north south east west ne nw se sw nord sud ost norte sur este oeste ouest",
    "side vertical": "vertical",
    # Weather, but not a quantity that is read.
    "other": "reflected refl reflejada reflektiert outgoing downfacing facingdown inverted"
    " net bifacial specific absolute chill to toward towards mv volt voltage delta difference"
    " loss coefficient angle mb hpa expected modeled modelled simulated soiled dirty",
    "albedo other": "albedometer",
    # Not the measurement itself.
    "derived": "max maximum maxima min minimum minima peak high low hi std stdev stddev sd"
    " deviation gust gusts boe racha rafale flag qc quality status alarm error source uncert"
    " uncertainty count samples ratio index setpoint clear clearsky clrsky extra extraterrestrial"
    " etr etrn toa uv uva uvb par illuminance illum run threshold limit",
    # Words that only tell sensors apart, or join the others.
    "label": "avg ave average mean smp tot instant hourly actual measured value relative rel"
    " relativa point at the of in on from de del du la le des der do da di en met meteo"
    " meteorological meteorologica weather wetter wms mst emi station estacion mast tower site"
    " plant block card channel ch no id sn lgr sen sensn lbl o flux intensity allsky sfc srf fixed"
    " aboveground",
}

# Letters that mean much else too. They count only where the rest of the name is understood.
_SYMBOLS = {
    "temperature": "t",
    "temperature ambient": "ta tdb dbt tdry oat",
    "temperature dew": "td",
    "temperature other": "tm",  # a module's, or a collector's mean
    "humidity": "rh",
    "light": "g",
    "light plane": "gi gt gk ggk",
    "light plane direct": "gbi",
    "light plane sky diffuse": "gdi",
    "light plane ground diffuse": "gri",
    "light horizontal": "gh ggh",
    "light direct normal": "bn gbn dn",
    "light direct horizontal": "bh gbh ebh",
    "light diffuse horizontal": "dh gdh df dif",
    "longwave down": "lin",
    "wind": "vent",
    "wind speed": "ws ff vw",
    "wind direction": "wd dd",
}


def _by_word(table: dict[str, str]) -> dict[str, frozenset[str]]:
    return {
        word: frozenset(parts.split()) for parts, listed in table.items() for word in listed.split()
    }


WORDS = _by_word(_WORDS)
SYMBOLS = _by_word(_SYMBOLS)
