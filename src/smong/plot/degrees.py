"""Longitudes and latitudes as a reader expects them."""


def longitude_text(lon: float, decimals: int = 3) -> str:
    east = round((lon + 180) % 360 - 180, decimals)
    return f"{abs(east):g}°" + ("" if abs(east) in (0, 180) else "E" if east > 0 else "W")


def latitude_text(lat: float, decimals: int = 3) -> str:
    north = round(lat, decimals)
    return f"{abs(north):g}°" + ("" if north == 0 else "N" if north > 0 else "S")
