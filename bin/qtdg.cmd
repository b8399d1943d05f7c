@echo off
rem Runs qtdg on Windows, from an unpacked archive or a built checkout. QTDG_JAVA_OPTS adds options for Java.
setlocal
set "JAR=%~dp0..\qtdg.jar"
if not exist "%JAR%" set "JAR=%~dp0..\target\qtdg.jar"
if not exist "%JAR%" (
  echo error: qtdg is not built. Run: mvn package -DskipTests 1>&2
  exit /b 1
)
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set OPENBLAS_NUM_THREADS=1
rem Java refuses two collectors, so ours gives way to the user's.
set "COLLECTOR=-XX:+UseSerialGC"
set | findstr "JAVA_OPT JAVA_TOOL_OPTIONS" | findstr "+UseParallelGC +UseG1GC +UseZGC +UseShenandoahGC +UseEpsilonGC" >nul && set "COLLECTOR="
"%JAVA%" %COLLECTOR% -XX:MaxRAMPercentage=80 "-Dqtdg.launcher=%~f0" %QTDG_JAVA_OPTS% -jar "%JAR%" %*
exit /b %ERRORLEVEL%
