"""Short tables as offices' older programs save them: a header and places, by language."""

# ruff: noqa: E501
from tests.tables.reading import lines

# Language: its code pages, the header, and the places.
LANGUAGES = {
    "Czech": ("cp1250 iso8859_2", "Kraj;Věk matky;Míra plodnosti",
              "Středočeský,Plzeňský,Jihomoravský,Vysočina,Ústecký,Zlínský"),
    "Slovak": ("cp1250 iso8859_2", "Kraj;Vek matky;Plodnosť",
               "Žilinský,Košický,Trenčiansky,Prešovský,Banskobystrický,Šaľa"),
    "Polish": ("cp1250 iso8859_2", "Województwo;Wiek;Współczynnik płodności",
               "Łódzkie,Śląskie,Małopolskie,Świętokrzyskie,Dolnośląskie,Warmińsko-mazurskie"),
    "Hungarian": ("cp1250 iso8859_2", "Megye;Korcsoport;Termékenység",
                  "Győr-Moson-Sopron,Békés,Nógrád,Hajdú-Bihar,Gödöllő,Hódmezővásárhely"),
    "Croatian": ("cp1250 iso8859_2", "Županija;Dob majke;Stopa fertiliteta",
                 "Međimurska,Osječko-baranjska,Šibensko-kninska,Varaždinska,Ličko-senjska,Đakovo"),
    "Slovene": ("cp1250 iso8859_2", "Občina;Starost matere;Stopnja rodnosti",
                "Kočevje,Škofja Loka,Črnomelj,Domžale,Krško,Žalec"),
    "Romanian": ("cp1250 iso8859_2", "Judeţ;Vârsta mamei;Rata fertilităţii",
                 "Bucureşti,Constanţa,Bacău,Iaşi,Dâmboviţa,Călăraşi"),
    "Lithuanian": ("cp1257 iso8859_13", "Apskritis;Motinos amžius;Gimstamumo rodiklis",
                   "Klaipėdos,Šiaulių,Panevėžio,Telšių,Marijampolės,Tauragės"),
    "Latvian": ("cp1257 iso8859_13", "Reģions;Mātes vecums;Dzimstības koeficients",
                "Rīga,Liepāja,Jūrmala,Rēzekne,Ķekava,Cēsis"),
    "Estonian": ("cp1257 cp1252", "Maakond;Ema vanuserühm;Sündimuskordaja",
                 "Jõgeva,Pärnu,Võru,Lääne-Viru,Põlva,Järva"),
    "Turkish": ("cp1254", "İl;Annenin yaş grubu;Doğurganlık hızı",
                "İstanbul,Şanlıurfa,Muğla,Diyarbakır,Çanakkale,Eskişehir"),
    "Greek": ("cp1253 iso8859_7", "Περιφέρεια;Ηλικία μητέρας;Γονιμότητα",
              "Αττική,Κρήτη,Ήπειρος,Θεσσαλία,Άρτα,Πελοπόννησος"),
    "Russian": ("cp1251 koi8_r cp866", "Регион;Возраст матери;Рождаемость",
                "Москва,Тверская область,Татарстан,Якутия,Пермский край,Чувашия"),
    "Ukrainian": ("cp1251", "Область;Вік матері;Народжуваність",
                  "Київ,Львівська,Одеська,Харківська,Вінницька,Запорізька"),
    "Bulgarian": ("cp1251", "Област;Възраст;Плодовитост",
                  "София,Пловдив,Варна,Търговище,Бургас,Кърджали"),
    "Hebrew": ("cp1255", "מחוז;גיל האם;שיעור פריון", "ירושלים,חיפה,הצפון,הדרום,תל אביב,המרכז"),
    "Arabic": ("cp1256", "المحافظة;عمر الأم;معدل الخصوبة", "القاهرة,الجيزة,أسوان,دمياط,الفيوم,مطروح"),
    "Thai": ("cp874", "จังหวัด;อายุมารดา;อัตราเจริญพันธุ์", "เชียงใหม่,ภูเก็ต,ขอนแก่น,สงขลา,ชลบุรี,ลำปาง"),
    "Japanese": ("cp932 euc_jp", "都道府県;母の年齢;出生率", "北海道,東京都,大阪府,沖縄県,青森県,福岡県"),
    "Korean": ("cp949", "시도별;모의 연령;출산율", "서울특별시,부산광역시,경기도,강원도,제주도,전국"),
    "Chinese": ("gb18030", "地区;年龄;生育率", "北京,上海,广东,四川,黑龙江,全国"),
    "Chinese, traditional": ("cp950", "區域別;年齡;生育率", "臺北市,高雄市,新竹縣,花蓮縣,桃園市,臺南市"),
    "German": ("cp1252 cp850 mac_roman", "Land;Alter der Mütter;Geburtenziffer",
               "Thüringen,Köln,Gießen,Baden-Württemberg,Kärnten,Zürich"),
    "French": ("cp1252 cp850 mac_roman", "Région;Âge de la mère;Taux de fécondité",
               "Île-de-France,Rhône,Isère,Côte-d'Or,Besançon,La Réunion"),
    "Spanish": ("cp1252 cp850 mac_roman", "Región;Edad;Tasa específica",
                "Cataluña,Andalucía,León,A Coruña,Cádiz,Ávila"),
    "Portuguese": ("cp1252", "Região;Idade da mãe;Taxa específica",
                   "São Paulo,Ceará,Açores,Évora,Rondônia,Piauí"),
    "Italian": ("cp1252", "Provincia;Età della madre;Tasso di fecondità",
                "Forlì-Cesena,Cantù,Nardò,Città di Castello,Vallée d'Aoste,Cefalù"),
    "Swedish": ("cp1252", "Län;Moderns ålder;Fruktsamhet",
                "Skåne,Örebro,Västerås,Gävleborg,Jönköping,Umeå"),
    "Danish and Norwegian": ("cp1252", "Område;Alder;Fødte per 1000 kvinner",
                             "København,Sjælland,Tromsø,Ærø,Ålesund,Møre og Romsdal"),
    "Finnish": ("cp1252", "Maakunta;Äidin ikä;Hedelmällisyysluku",
                "Päijät-Häme,Etelä-Savo,Jyväskylä,Hyvinkää,Äänekoski,Närpiö"),
    "Icelandic": ("cp1252", "Sveitarfélag;Aldur móður;Fæðingartíðni",
                  "Reykjavík,Hafnarfjörður,Þingeyjarsveit,Garðabær,Ísafjörður,Mýrdalur"),
}  # fmt: skip


def table_of(header, places):
    return f"{header}\n" + "".join(lines(place + ";{group};{rate}") for place in places)


def tables(own_header):
    """Every language in each of its code pages."""
    for language, (code_pages, header, listed) in LANGUAGES.items():
        places = listed.split(",")
        text = table_of(header if own_header else "region;age;rate", places)
        for code_page in code_pages.split():
            yield f"{language} in {code_page}", text.encode(code_page), places
