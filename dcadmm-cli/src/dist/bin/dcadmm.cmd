@echo off
rem Runs dcadmm. JAVA_HOME chooses the Java; JAVA_OPTS and DCADMM_OPTS give it options, such as -Xmx8g.
setlocal
set "DCADMM_JAVA=java"
if defined JAVA_HOME set "DCADMM_JAVA=%JAVA_HOME:"=%\bin\java.exe"
"%DCADMM_JAVA%" -Xlog:disable "-Xlog:all=error:stderr" -XX:+DisplayVMOutputToStderr "-XX:MaxRAMPercentage=70" %JAVA_OPTS% %DCADMM_OPTS% -jar "%~dp0..\lib\dcadmm.jar" %*
if %ERRORLEVEL% equ 9009 echo dcadmm: No java was found. Install Java 17 or later, or set JAVA_HOME. 1>&2
exit /b %ERRORLEVEL%
