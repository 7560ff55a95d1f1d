FROM python:3.11-slim AS build
WORKDIR /source
RUN python -m venv /opt/resurs
COPY requirements.txt .
RUN /opt/resurs/bin/pip install --no-cache-dir -r requirements.txt
COPY . .
# "oidc" adds sign-in through OpenID Connect.
ARG EXTRAS=""
RUN /opt/resurs/bin/pip install --no-cache-dir -c requirements-dev.txt ".${EXTRAS:+[$EXTRAS]}"

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home resurs && install -d -o resurs -g resurs -m 700 /data
COPY --from=build /opt/resurs /opt/resurs
ENV PATH=/opt/resurs/bin:$PATH RESURS_DATA_DIR=/data RESURS_LOG_FORMAT=json PYTHONUNBUFFERED=1
USER resurs
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["resurs", "serve", "--host", "0.0.0.0"]
