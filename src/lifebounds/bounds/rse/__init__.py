"""`rse`: the Rational Series Expansion of Zhu and Tian (2017). Its bounds are estimates."""

from lifebounds.bounds.rse.damage import psd_band, refuse_shedding, rse, takes_estimator

__all__ = ["psd_band", "refuse_shedding", "rse", "takes_estimator"]
