//! Real words and names, between bars. Invented syllables alone would lack their coincidences.

pub const WORDS: &str = "red|steel|garden|paper|cable|winter|report|table|market|light|river|stone|office|green|travel|data|\
    coffee|small|north|design|invoice|order|sales|cotton|music|water|system|house|test|final|draft|blue|item|note|\
    account|annual|apple|balance|basket|bridge|budget|camera|castle|centre|charge|client|copper|credit|daily|deposit|\
    desk|digital|early|east|energy|event|family|field|forest|fresh|general|glass|global|gold|grand|harbour|health|hill|\
    history|hotel|image|index|island|kitchen|lake|lamp|large|letter|list|local|main|manager|meeting|metal|model|money|\
    month|new|night|ocean|old|open|orange|park|payment|people|photo|plan|plastic|power|price|project|public|quiet|rate|\
    record|review|road|royal|salt|school|science|season|service|shop|silver|soft|south|spring|square|station|store|\
    street|summer|supply|team|ticket|time|total|trade|union|user|valley|value|village|west|white|wood|world|yellow";

pub const GIVEN_NAMES: &str = "Aaron|Abby|Adam|Aisha|Alan|Alice|Amir|Amy|Ana|Andre|Anna|Ben|Beth|Bruno|Carl|Carla|Chen|Chris|\
    Claire|Dan|Daniel|David|Deepa|Diana|Ed|Elena|Ella|Emma|Eric|Eva|Farid|Fiona|Frank|Gary|George|Gina|Hana|Harry|Helen|\
    Ian|Ida|Igor|Jack|James|Jane|Jo|Joan|John|Jose|Julia|Karen|Kate|Ken|Kofi|Lars|Laura|Lee|Leo|Li|Lisa|Lucy|Luis|Maria|\
    Mark|Martin|Mary|Max|Mei|Mike|Nadia|Neil|Nina|Noah|Olga|Omar|Oscar|Pat|Paul|Pedro|Priya|Rachel|Raj|Rita|Robert|Rosa|\
    Ruth|Sam|Sara|Sean|Simon|Sonia|Susan|Tara|Thomas|Tim|Tina|Uma|Victor|Wei|Will|Yara|Yusuf|Zoe";

pub const SURNAMES: &str = "Abbott|Adams|Ahmed|Allen|Alvarez|Anders|Baker|Barnes|Becker|Bell|Brooks|Brown|Campbell|Carter|\
    Castro|Clark|Cohen|Collins|Cook|Costa|Cruz|Das|Davis|Diaz|Dubois|Edwards|Evans|Fischer|Ford|Foster|Fox|Gray|Green|\
    Gupta|Hall|Hansen|Harris|Hayes|Hill|Hughes|Ito|Jackson|James|Jensen|Jones|Kelly|Khan|King|Klein|Kowalski|Lane|Larsen|\
    Lee|Lewis|Lopez|Martin|Mason|Mendes|Miller|Mitchell|Moore|Morgan|Murphy|Nelson|Ng|Nguyen|Olsen|Ortiz|Owens|Parker|\
    Perez|Peters|Petrov|Price|Ramos|Reed|Richards|Roberts|Ross|Russo|Santos|Sato|Schmidt|Scott|Shah|Simmons|Singh|Smith|\
    Stewart|Taylor|Thompson|Torres|Turner|Walker|Wang|Ward|Weber|White|Williams|Wilson|Wong|Wright|Young|Zhang";
