from django import forms

from . import containers


class UploadForm(forms.Form):
    container = forms.FileField(
        label="Контейнер PKCS#12",
        help_text=f"Файл .p12 или .pfx: ключ RSA от {containers.LEAST_BITS} бит, его сертификат и цепочка.",
        widget=forms.FileInput({"accept": ".p12,.pfx"}),
    )
    passphrase = forms.CharField(
        label="Пароль контейнера",
        required=False,
        strip=False,
        max_length=500,
        help_text="Нужен один раз и не сохраняется.",
        widget=forms.PasswordInput({"autocomplete": "off"}),
    )


class RevocationForm(forms.Form):
    reason = forms.CharField(label="Причина", max_length=300, help_text="Её увидят руководители и администраторы.")
    compromised = forms.BooleanField(label="Ключ мог попасть в чужие руки", required=False)
