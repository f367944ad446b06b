# cmake -DROOT=folder -DFILES=a,b -DOUTPUT=file -P embed_text.cmake
# Writes the text files, whose names are relative to ROOT, as C++ initialisers: {"name", "text"}.
string(REPLACE "," ";" names "${FILES}")
set(entries "")
foreach(name ${names})
  file(READ "${ROOT}/${name}" text)
  string(APPEND entries "{\"${name}\", R\"embedded(${text})embedded\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "${entries}")
