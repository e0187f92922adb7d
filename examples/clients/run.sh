#!/bin/sh
# Generate a client from openapi/openapi.json, and run this folder's example with it.
# Usage: examples/clients/run.sh python|typescript|r|java [URL] [FOLDER]
set -eu
here=$(cd "$(dirname "$0")" && pwd)
spec="$here/../../openapi/openapi.json"
language=$1
url=${2:-http://127.0.0.1:8000}
folder=${3:-"$here/../../build/clients/$language"}
mkdir -p "$folder"
cd "$folder"

case $language in
python)
    openapi-python-client generate --path "$spec" --output-path fertifit_client \
        --meta none --overwrite --fail-on-warning >&2
    PYTHONPATH=. python "$here/example.py" "$url"
    ;;
typescript)
    cp "$here/example.mts" "$here/package.json" .
    npm install --silent --no-audit --no-fund >&2
    npx openapi-typescript "$spec" --default-non-nullable=false --output fertifit.d.ts >&2
    npx tsc --strict --skipLibCheck --target es2022 --module nodenext example.mts >&2
    node example.mjs "$url"
    ;;
r)
    openapi-generator-cli generate --input-spec "$spec" --generator-name r --output fertifitclient \
        --additional-properties packageName=fertifitclient >generator.log
    mkdir -p library
    R CMD INSTALL --no-docs --no-byte-compile --library=library fertifitclient >&2
    R_LIBS=library Rscript "$here/example.R" "$url"
    ;;
java)
    openapi-generator-cli generate --input-spec "$spec" --generator-name java --library native \
        --additional-properties disallowAdditionalPropertiesIfNotPresent=false \
        --additional-properties openApiNullable=false,useJakartaEe=true >generator.log
    # A real project builds with the generated pom.xml. To do without Maven, this example takes
    # Jackson from the generator's own jar, and the Jakarta annotations from Debian's package.
    package=$(python -c 'import openapi_generator_cli as g; print(g.__path__[0])')
    jars="$package/openapi-generator.jar:${ANNOTATIONS_JAR:-/usr/share/java/jakarta-annotation-api.jar}"
    javac -proc:none -cp "$jars" -sourcepath src/main/java -d classes "$here/Example.java" >&2
    java -cp "classes:$jars" Example "$url"
    ;;
*)
    echo "Choose python, typescript, r or java." >&2
    exit 2
    ;;
esac
