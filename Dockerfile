FROM python:3.11-slim-bookworm AS build
WORKDIR /src
COPY requirements.txt .
RUN python -m venv /opt/gruntweb && /opt/gruntweb/bin/pip install --no-cache-dir -r requirements.txt
COPY . .
RUN /opt/gruntweb/bin/pip install --no-cache-dir --no-deps .

FROM python:3.11-slim-bookworm
RUN apt-get update \
    && apt-get install -y --no-install-recommends \
        libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 libengine-gost-openssl openssl tzdata \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 1000 --create-home gruntweb \
    && install -d -o gruntweb -m 700 /data
COPY --from=build /opt/gruntweb /opt/gruntweb
ENV PATH=/opt/gruntweb/bin:$PATH GRUNTWEB_DATA=/data PYTHONUNBUFFERED=1
USER gruntweb
WORKDIR /home/gruntweb
VOLUME /data
EXPOSE 8000
CMD ["gruntweb", "serve", "--host", "0.0.0.0"]
