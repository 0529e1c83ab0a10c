// Prints dates and times as CLDR writes them in each language that the library lists, from the data that Node carries.
// A line has the language, the text, and what it stands for, with tabs between them.

const LANGUAGES =
  "English en,Spanish es,French fr,German de,Portuguese pt,Italian it,Dutch nl,Russian ru,Polish pl,Turkish tr," +
  "Indonesian id,Swedish sv,Danish da,Norwegian nb,Finnish fi,Czech cs,Slovak sk,Hungarian hu,Romanian ro,Greek el," +
  "Ukrainian uk,Bulgarian bg,Croatian hr,Serbian sr,Slovenian sl,Lithuanian lt,Latvian lv,Estonian et,Catalan ca," +
  "Icelandic is,Austrian de-AT,Malay ms,Filipino fil,Afrikaans af,Swahili sw,Hebrew he,Arabic ar,Hindi hi,Japanese ja," +
  "Chinese zh,Korean ko";
const DATES = [{ dateStyle: "full" }, { dateStyle: "long" }, { year: "numeric", month: "short", day: "numeric" }];
const CLOCK = { hour: "numeric", minute: "2-digit", hourCycle: "h12" };
const TIMES = [CLOCK, { ...CLOCK, dayPeriod: "short" }, { ...CLOCK, dayPeriod: "long" }];

for (const [language, tag] of LANGUAGES.split(",").map((pair) => pair.split(" "))) {
  const print = (style, moment, start, end) => {
    const text = new Intl.DateTimeFormat(tag, { ...style, timeZone: "UTC", numberingSystem: "latn" }).format(moment);
    console.log([language, text, moment.toISOString().slice(start, end)].join("\t"));
  };
  for (let month = 0; month < 12; month++) {
    const moment = new Date(Date.UTC(2019 + month, month, 1 + ((month * 9) % 28), 2 * month, 7));
    DATES.forEach((style) => print(style, moment, 0, 10));
    print({ dateStyle: "long", timeStyle: "short" }, moment, 0, 16);
  }
  for (let hour = 0; hour < 24; hour++) {
    TIMES.forEach((style) => print(style, new Date(Date.UTC(2020, 0, 1, hour, 25)), 11, 16));
  }
}
