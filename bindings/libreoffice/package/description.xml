<?xml version="1.0" encoding="UTF-8"?>
<description xmlns="http://openoffice.org/extensions/description/2006" xmlns:d="http://openoffice.org/extensions/description/2006"
             xmlns:l="http://libreoffice.org/extensions/description/2011">
  <identifier value="org.nsps.flashfill"/>
  <version value="@VERSION@"/>
  <platform value="@PLATFORMS@"/>
  <display-name><name lang="en">Flash Fill (nsps)</name></display-name>
  <dependencies><l:LibreOffice-minimal-version value="24.8" d:name="LibreOffice 24.8"/></dependencies>
</description>
