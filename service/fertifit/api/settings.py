"""The service's settings. Each comes from the variable FERTIFIT_<NAME>."""

from typing import Literal

from pydantic import Field, PositiveFloat, PositiveInt, SecretStr, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

MEBIBYTE = 1024 * 1024


class Settings(BaseSettings):
    """docs/reference/deployment.md and docs/reference/http.md explain each one."""

    model_config = SettingsConfigDict(
        env_prefix="FERTIFIT_", env_ignore_empty=True, frozen=True, hide_input_in_errors=True
    )

    host: str = "127.0.0.1"
    port: int = Field(default=8000, ge=0, le=65535)
    metrics_port: int | None = Field(default=None, ge=1, le=65535)
    workers: PositiveInt = 1
    root_path: str = ""
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    api_key: SecretStr | None = None
    cors_origins: str = ""

    queue_length: int = Field(default=128, ge=0)
    deadline_seconds: PositiveFloat = Field(default=600, allow_inf_nan=False)
    stall_seconds: PositiveFloat = Field(default=30, allow_inf_nan=False)

    max_body_bytes: PositiveInt = 48 * MEBIBYTE
    # The JSON parser itself stops at 200 levels, and a sound request has up to 6.
    max_depth: int = Field(default=32, ge=8, le=200)
    max_rows: PositiveInt = 400_000
    max_schedules: PositiveInt = 10_000
    max_smoothed: PositiveInt = 20_000
    max_years: PositiveInt = 500
    max_replicates: PositiveInt = 50_000
    max_work: PositiveInt = 100_000_000
    max_answer_bytes: PositiveInt = 512 * MEBIBYTE
    max_unpacked_bytes: PositiveInt = 128 * MEBIBYTE
    max_cells: PositiveInt = 1_000_000

    @field_validator("log_level", mode="before")
    @classmethod
    def _in_any_case(cls, level: str) -> str:
        return level.lower()

    @field_validator("api_key")
    @classmethod
    def _as_a_header_has_it(cls, key: SecretStr | None) -> SecretStr | None:
        """A secret made from a file ends in a newline, which no header can."""
        if not key:
            return None
        text = key.get_secret_value().strip()
        # A blank key must not leave the service open.
        if not text or not text.isprintable():
            raise ValueError("the key must be one line of text, and not blank")
        return SecretStr(text)

    @property
    def allowed_origins(self) -> list[str]:
        """`cors_origins` as a list, in the form that browsers send."""
        return [origin.rstrip("/") for origin in self.cors_origins.replace(",", " ").split()]
