from .kinds import Characteristic, Conditions

CHARACTERISTICS = [Characteristic("sigma1_r_mpa", "σ_{1r}", "Остаточное осевое напряжение", "МПа", "0.01")]
CONDITIONS: Conditions = {"procedure": {"multistage": "многостадийное испытание"}}
