console.log("the file's own import");

export {};
