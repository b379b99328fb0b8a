FROM node:22.20.0-bookworm-slim AS node

FROM mcr.microsoft.com/dotnet/sdk:10.0.401 AS build
# The build compiles the dashboard with npm.
COPY --from=node /usr/local/ /usr/local/
ENV DOTNET_CLI_TELEMETRY_OPTOUT=1
WORKDIR /source
COPY .editorconfig global.json Directory.Build.props Directory.Packages.props ./
COPY src/ src/
RUN dotnet publish src/Cli -c Release -o /app && mkdir /data

FROM mcr.microsoft.com/dotnet/aspnet:10.0.12
COPY --from=build /app /app
COPY --from=build --chown=1654:1654 /data /data
ENV PATH=/app:$PATH \
    ASPNETCORE_HTTP_PORTS= \
    BSN_DATA=/data \
    BSN_URLS=http://0.0.0.0:5080
USER 1654:1654
WORKDIR /data
VOLUME /data
EXPOSE 5080
ENTRYPOINT ["bsn"]
CMD ["serve"]
