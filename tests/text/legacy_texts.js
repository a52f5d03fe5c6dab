import assert from "node:assert/strict";
import { Buffer } from "node:buffer";

/** Converts with the system's iconv. */
export async function iconv(input, from, to) {
  const child = new Deno.Command("iconv", { args: ["-f", from, "-t", to], stdin: "piped", stdout: "piped" }).spawn();
  const [{ success, stdout }] = await Promise.all([child.output(), new Blob([input]).stream().pipeTo(child.stdin)]);
  assert.ok(success, `iconv cannot convert from ${from} to ${to}`);
  return Buffer.from(stdout);
}

export const TEXTS = {
  russian: "Сегодня утром мы пошли в лес за грибами, но нашли только старую корзину и немного ягод.",
  japanese: "今日は朝から雨が降っていたので、家で本を読んでからコーヒーを飲みました。表示",
  simplified: "今天早上我们去公园散步，看到很多人在那里锻炼身体，然后回家吃了早饭。",
  traditional: "今天早上我們去公園散步，看到很多人在那裡鍛鍊身體，然後回家吃了早飯。",
  korean: "오늘 아침에 우리는 공원에서 산책을 하고 집에 돌아와서 밥을 먹었습니다.",
  polish: "Dziś rano poszliśmy do lasu, ale znaleźliśmy tylko stary koszyk, żółtą chustkę i garść jagód. Są świeże.",
  greek: "Σήμερα το πρωί πήγαμε στο δάσος και βρήκαμε μόνο ένα παλιό καλάθι.",
  western: "Ce matin, nous sommes allés à la forêt où il y avait déjà un château très âgé.",
};

function sample(encoding, text, iconvName = encoding) {
  return { encoding, text, iconvName };
}

/** A text for each legacy encoding that iconv has, which is all but x-user-defined. */
export const SAMPLES = [
  ...["ibm866", "iso-8859-5", "koi8-r", "windows-1251"].map((name) => sample(name, TEXTS.russian)),
  sample("koi8-u", "Її ґанок є там"),
  sample("x-mac-cyrillic", TEXTS.russian, "MAC-CYRILLIC"),
  ...["iso-8859-2", "iso-8859-13", "iso-8859-16", "windows-1250"].map((name) => sample(name, TEXTS.polish)),
  ...["iso-8859-4", "iso-8859-10", "windows-1257"].map((name) => sample(name, "Ļoti ķēms, ūdens un ņiprs")),
  ...["iso-8859-15", "macintosh", "windows-1252"].map((name) => sample(name, TEXTS.western)),
  ...["iso-8859-3", "windows-1254"].map((name) => sample(name, "Işık ağaçların üstünde")),
  ...["iso-8859-6", "windows-1256"].map((name) => sample(name, "صباح الخير")),
  ...["iso-8859-7", "windows-1253"].map((name) => sample(name, TEXTS.greek)),
  ...["iso-8859-8", "windows-1255"].map((name) => sample(name, "בוקר טוב")),
  sample("iso-8859-8-i", "בוקר טוב", "ISO-8859-8"),
  sample("iso-8859-14", "Dŵr a thŷ"),
  sample("windows-874", "สวัสดีตอนเช้า"),
  sample("windows-1258", "Đêm mưa"),
  sample("shift_jis", `${TEXTS.japanese}ｶﾅ①`, "CP932"),
  sample("euc-jp", `${TEXTS.japanese}ｶﾅ丂`),
  sample("iso-2022-jp", `${TEXTS.japanese} and ASCII`),
  sample("gbk", `${TEXTS.simplified}€`),
  sample("gb18030", `${TEXTS.simplified}€😀`),
  sample("big5", TEXTS.traditional),
  sample("euc-kr", `${TEXTS.korean}똠`, "CP949"),
];
