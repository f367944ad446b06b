# cmake -DROOT=folder -DBUILT=folder -DFILES=a,b -DOUTPUT=file -P embed_text.cmake
# Writes text files as C++ initialisers: {"name", "text"}. Each name is looked up among the
# generated files in BUILT, and then among the sources in ROOT.
string(REPLACE "," ";" names "${FILES}")
set(entries "")
foreach(name ${names})
  if(EXISTS "${BUILT}/${name}")
    file(READ "${BUILT}/${name}" text)
  else()
    file(READ "${ROOT}/${name}" text)
  endif()
  string(APPEND entries "{\"${name}\", R\"embedded(${text})embedded\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "${entries}")
